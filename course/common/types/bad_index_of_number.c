// atomc: check
int i;
void test(){
	i[0]; //~ error //~ corrected i;
}
void main(){}
