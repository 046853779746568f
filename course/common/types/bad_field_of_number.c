// atomc: check
int i;
void test(){
	i.x; //~ error //~ corrected i;
}
void main(){}
