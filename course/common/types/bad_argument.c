// atomc: check
int v[3];
int f(int a){return a;}
void test(){
	f(v); //~ error //~ corrected f(v[0]);
}
void main(){}
