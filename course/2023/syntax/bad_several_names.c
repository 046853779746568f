// atomc: check
void test(){
	int a,b[2]; //~ error //~ corrected int a; int b[2];
}
void main(){}
