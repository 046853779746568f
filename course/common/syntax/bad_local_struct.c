// atomc: check
void test(){
	struct Q{int a;}; //~ error //~ corrected int a;
}
void main(){}
