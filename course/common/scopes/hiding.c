// atomc: check -w
struct Point{int x;};
int x;
int count(int n){
	if(n)return count(n-1)+1;
	return x;
}
void test(){
	double x;
	{
		char x;
		int count;
		int Point;
		int put_i;
	}
	{int x;}
	x=count(2);
}
void main(){}
