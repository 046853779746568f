// atomc: check
int i;
void g(){}
void test(){
	i=g(); //~ error //~ corrected i=1;
}
void main(){}
