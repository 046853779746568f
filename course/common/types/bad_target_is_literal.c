// atomc: check
int i;
void test(){
	1=i; //~ error //~ corrected i=1;
}
void main(){}
