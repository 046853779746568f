// atomc: check
void test(){
	"a" "b"; //~ error //~ corrected "ab";
}
void main(){}
