// atomc: check -w
void test(){
	"one
two";
}
void main(){}
