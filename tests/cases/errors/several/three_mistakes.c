// atomc: check
int smaller(int a, int b)
{
    if (a < b)
        return a //~ error ;
    return b;
}

void main()
{
    int first;
    int second;
    first = get_i();
    second = get_i();
    put_i(smaller(first)); //~ error smaller
    put_i(secnod); //~ error second
}
