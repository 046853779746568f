// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i=i|1; //~ error //~ corrected i=i||1;
}
