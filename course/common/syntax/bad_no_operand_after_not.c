// atomc: check
int i;
void test(){
	i=!; //~ error //~ corrected i=!i;
}
void main(){}
