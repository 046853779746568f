// atomc: check
void test(){
	int w[2; //~ error ] //~ corrected int w[2];
}
void main(){}
