// atomc: check
struct Q{int w[2];};
struct Q q;
void test(){
	q.w=1; //~ error //~ corrected q.w[0]=1;
}
void main(){}
