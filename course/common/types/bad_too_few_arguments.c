// atomc: check
int f(int a){return a;}
void test(){
	f(); //~ error //~ corrected f(1);
}
void main(){}
