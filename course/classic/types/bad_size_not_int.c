// atomc: check
void test(){
	int w[2.5]; //~ error //~ corrected int w[2];
}
void main(){}
