// atomc: check
int i;
int f(int a){return a;}
void test(){
	i=f; //~ error //~ corrected i=f(1);
}
void main(){}
