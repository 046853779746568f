// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i=''; //~ error //~ corrected i='x';
}
