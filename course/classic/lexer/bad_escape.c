// atomc: --emit=tokens
void main(){}
void test(){
	int i;
	"a\q"; //~ error //~ corrected "a\n";
}
