// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i=3.; //~ error //~ corrected i=3.0;
}
