// atomc: check
struct P{int x;};
struct P s;
int i;
void test(){
	i=s; //~ error //~ corrected i=s.x;
}
void main(){}
