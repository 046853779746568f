// atomc: check
int f(int a){return a;}
void test(){
	f(1,2); //~ error //~ corrected f(1);
}
void main(){}
