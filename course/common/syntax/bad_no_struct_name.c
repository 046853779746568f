// atomc: check
void test(){
	struct ; //~ error //~ corrected int k;
}
void main(){}
