// atomc: check
int i;
void test(){
	i(); //~ error //~ corrected i;
}
void main(){}
