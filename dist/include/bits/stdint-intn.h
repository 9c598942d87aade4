/* Stands in for glibc's, whose types are those of the host. */
typedef __INT8_TYPE__ int8_t;
typedef signed __INT16_TYPE__ int16_t;
typedef signed __INT32_TYPE__ int32_t;
typedef signed __INT64_TYPE__ int64_t;
