// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i=0x; //~ error //~ corrected i=0x1;
}
