// atomc: check
void test(){
	return 1; //~ error //~ corrected return;
}
void main(){}
