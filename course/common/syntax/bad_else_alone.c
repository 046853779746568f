// atomc: check
int i;
void test(){
	else i=1; //~ error //~ corrected i=1;
}
void main(){}
