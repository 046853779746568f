// atomc: check -w
struct Bag{int v[3];};
struct Bag bags[2];
int two(int a,double b){return a;}
int none(){return 0;}
void test(){
	int a;
	double d;
	a=d=1;
	a=a||a&&a==a!=a<a<=a>a>=a+a-a*a/a;
	a=(int)(double)(char)-!-a;
	a=--a;
	bags[a].v[bags[0].v[1]]=two(none(),2.5)+'c'+"text"[0]+((a));
}
void main(){}
