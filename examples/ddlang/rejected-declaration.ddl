type day = enumerate Mon Tue Wed Thu Fri end enumerate
type week = array[Fri..Mon] of real
