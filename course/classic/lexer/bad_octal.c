// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	i=09; //~ error //~ corrected i=07;
}
