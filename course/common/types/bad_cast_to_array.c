// atomc: check
int i;
void test(){
	(int[])i; //~ error //~ corrected (int)i;
}
void main(){}
