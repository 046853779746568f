// atomc: check
struct P{int x;};
struct P s;
int v[3];
void test(){
	v[s]; //~ error //~ corrected v[s.x];
}
void main(){}
