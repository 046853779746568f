// atomc: check
int i;
void test(){
	i=(int); //~ error operand //~ corrected i=(int)2.5;
}
void main(){}
