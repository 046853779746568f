// atomc: check
void test(){
	int *k; //~ error //~ corrected int k;
}
void main(){}
