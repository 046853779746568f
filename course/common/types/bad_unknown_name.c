// atomc: check
void test(){
	k=1; //~ error //~ corrected int k; k=1;
}
void main(){}
