// atomc: check
int i;
void test(){
	i=; //~ error //~ corrected i=1;
}
void main(){}
