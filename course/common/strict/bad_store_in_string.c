// atomc: check
void test(){
	"ab"[0]='c'; //~ error //~ corrected "ab"[0];
}
void main(){}
