// atomc: check -w
struct Point{int x; char name[4];};
struct Point copy(struct Point p){return p;}
double first(double v[]){return v[0];}
void test(){
	int i;
	char c;
	double d;
	double many[9];
	struct Point a;
	struct Point b;
	i=c=d=1;
	many[c]=many[d];
	c=first(many)+first((double[])many);
	a.x=(int)d;
	b=copy(a);
	(i)=b.name[0]<d;
	if(d)put_i(d);
}
void main(){}
