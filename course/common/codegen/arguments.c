int minus(int a,int b){
	return a-b;
}
void show(int n){
	put_i(n);
}
void main(){
	show(minus(9,2));
	show(minus(minus(9,2),3));
}
