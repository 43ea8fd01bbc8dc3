/* Which system the tool is built for. Include this before any other header. Define TOOL_PLAIN_C to
 * use nothing beyond C99. */
#ifndef TOOL_PLATFORM_H
#define TOOL_PLATFORM_H

#if (defined(__unix__) || defined(__APPLE__)) && !defined(TOOL_PLAIN_C)
#define TOOL_POSIX
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#endif

#endif
