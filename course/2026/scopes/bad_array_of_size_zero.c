// atomc: check
void test(){
	int w[0]; //~ error //~ corrected int w[1];
}
void main(){}
