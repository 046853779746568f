// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	# //~ error //~ corrected i=1;
}
