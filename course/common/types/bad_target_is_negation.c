// atomc: check
int i;
void test(){
	-i=2; //~ error //~ corrected i=2;
}
void main(){}
