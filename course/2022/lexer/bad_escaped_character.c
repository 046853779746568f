// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i='\n'; //~ error //~ corrected i='n';
}
