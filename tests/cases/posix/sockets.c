// Structs that point to further structs, in both directions. Nothing leaves this process.
#include <arpa/inet.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <unistd.h>

int main(void) {
    int ends[2];
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
    struct iovec part = {"a message", 10};
    sendmsg(ends[0], &(struct msghdr){.msg_iov = &part, .msg_iovlen = 1}, 0);
    struct pollfd waiting[2];
    for (int i = 0; i < 2; i++) {
        waiting[i].fd = ends[i];
        waiting[i].events = POLLIN;
    }
    int ready = poll(waiting, 2, 1000);
    printf("%d %d %d\n", ready, waiting[0].revents, waiting[1].revents == POLLIN);
    char text[32];
    part = (struct iovec){text, sizeof text};
    long size = recvmsg(ends[1], &(struct msghdr){.msg_iov = &part, .msg_iovlen = 1}, 0);
    printf("%ld %s\n", size, text);

    send(ends[1], "reply", 6, 0);
    fd_set readable;
    FD_ZERO(&readable);
    FD_SET(ends[0], &readable);
    select(ends[0] + 1, &readable, NULL, NULL, &(struct timeval){1, 0});
    char reply[8];
    recv(ends[0], reply, sizeof reply, 0);
    printf("%d %s\n", FD_ISSET(ends[0], &readable), reply);

    // Numbers only, so no name is looked up.
    struct addrinfo hints = {.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    struct addrinfo *found;
    printf("%s\n", gai_strerror(getaddrinfo("no number", "0", &hints, &found)));
    getaddrinfo("::1", "80", &hints, &found);
    struct sockaddr_in6 *address = (struct sockaddr_in6 *)found->ai_addr;
    puts(inet_ntop(AF_INET6, &address->sin6_addr, text, sizeof text));
    printf("%d %d", ntohs(address->sin6_port), !found->ai_next);
    printf(" %d\n", !memcmp(&address->sin6_addr, &in6addr_loopback, 16));
    freeaddrinfo(found);

    struct in_addr own;
    inet_pton(AF_INET, "127.0.0.1", &own);
    printf("%s %u\n", inet_ntoa(own), ntohl(inet_makeaddr(127, 2).s_addr) & 255);
}
