// atomc: check
void test(){
	int k=1; //~ error //~ corrected int k; k=1;
}
void main(){}
