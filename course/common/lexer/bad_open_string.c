// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	"abc; //~ error //~ corrected "abc";
}
