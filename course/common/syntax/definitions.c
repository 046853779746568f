// atomc: check -w
struct Empty{};
struct Point{int x; double y; char name[8];};
struct Point origin;
struct Point path[4];
double scale;
void nothing(){}
struct Point pick(struct Point all[],int at,char unused[3]){return all[at];}
void main(){}
