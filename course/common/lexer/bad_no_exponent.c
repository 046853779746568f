// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i=3e+; //~ error //~ corrected i=3e+1;
}
