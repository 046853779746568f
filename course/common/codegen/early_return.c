void show(int n){
	if(n<2)return;
	put_i(n);
}
void main(){
	show(1);
	show(2);
	put_i(3);
}
