// atomc: check
void test(){
	for(int k;;){} //~ error //~ corrected int k; for(k=0;;){}
}
void main(){}
