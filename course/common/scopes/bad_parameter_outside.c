// atomc: check
int f(int a){return a;}
void test(){
	a=1; //~ error //~ corrected f(1);
}
void main(){}
