// atomc: check
void test(){
	int ; //~ error //~ corrected int k;
}
void main(){}
