// atomc: check
int i;
void test(){
	i=1,i=2; //~ error //~ corrected i=1;i=2;
}
void main(){}
