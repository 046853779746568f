// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i='x; //~ error //~ corrected i='x';
}
