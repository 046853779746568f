// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i='xy'; //~ error //~ corrected i='x';
}
