// atomc: check
int f(int a){return a;}
void g(){}
void test(){
	f(g()); //~ error //~ corrected f(1);
}
void main(){}
