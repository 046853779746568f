// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	int ă; //~ error //~ corrected int a;
}
