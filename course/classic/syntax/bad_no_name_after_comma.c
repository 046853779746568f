// atomc: check
void test(){
	int a,; //~ error //~ corrected int a,b;
}
void main(){}
