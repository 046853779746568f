// atomc: check
int i;
void test(){
	i=i*; //~ error operand //~ corrected i=i*2;
}
void main(){}
