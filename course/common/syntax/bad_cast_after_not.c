// atomc: check
int i;
void test(){
	i=!(int)2.5; //~ error //~ corrected i=!((int)2.5);
}
void main(){}
