// atomc: check
void test(){
	int w[20/4+5]; //~ error //~ corrected int w[10];
}
void main(){}
