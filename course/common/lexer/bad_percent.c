// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i=7%2; //~ error //~ corrected i=7/2;
}
