// atomc: check
void test(){
	int w[]; //~ error //~ corrected int w[1];
}
void main(){}
