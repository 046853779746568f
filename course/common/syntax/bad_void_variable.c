// atomc: check
void test(){
	void k; //~ error //~ corrected int k;
}
void main(){}
