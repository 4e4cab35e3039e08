#import "derive.typ": derive
#show: derive

```derive
double.plc --eval --width 8cm
```
