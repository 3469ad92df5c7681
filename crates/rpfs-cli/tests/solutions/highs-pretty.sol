Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf            6               Continuous  Tmax
        1                   0            1           -0               Integer     x_1_1
        2                   0            1            1               Integer     x_1_2
        3                   0            1           -0               Integer     x_1_3
        4                   0            1           -0               Integer     x_1_4
        5                   0            1           -0               Integer     x_2_1
        6                   0            1           -0               Integer     x_2_2
        7                   0            1           -0               Integer     x_2_3
        8                   0            1            1               Integer     x_2_4
        9                   0            1           -0               Integer     x_3_1
       10                   0            1           -0               Integer     x_3_2
       11                   0            1            1               Integer     x_3_3
       12                   0            1           -0               Integer     x_3_4
       13                   0            1            1               Integer     x_4_1
       14                   0            1           -0               Integer     x_4_2
       15                   0            1           -0               Integer     x_4_3
       16                   0            1           -0               Integer     x_4_4
       17                   0          inf            0               Continuous  h_1_1_1
       18                   0          inf            4               Continuous  h_1_1_2
       19                   0          inf            6               Continuous  h_1_1_3
       20                   0          inf           15               Continuous  h_1_1_4
       21                   0          inf           24               Continuous  h_1_2_2
       22                   0          inf           18               Continuous  h_1_2_1
       23                   0          inf           29               Continuous  h_1_2_3
       24                   0          inf           35               Continuous  h_1_2_4
       25                   0          inf           46               Continuous  h_1_3_2
       26                   0          inf           43               Continuous  h_1_3_1
       27                   0          inf           51               Continuous  h_1_3_3
       28                   0          inf           72               Continuous  h_1_3_4
       29                   0          inf            6               Continuous  h_3_1_1
       30                   0          inf           16               Continuous  h_3_1_2
       31                   0          inf           19               Continuous  h_3_1_3
       32                   0          inf           26               Continuous  h_3_1_4
       33                   0          inf           34               Continuous  h_3_2_1
       34                   0          inf           42               Continuous  h_3_2_2
       35                   0          inf           44               Continuous  h_3_2_3
       36                   0          inf           49               Continuous  h_3_2_4
       37                   0          inf            6               Continuous  h_2_1_2
       38                   0          inf            4               Continuous  h_2_1_1
       39                   0          inf           15               Continuous  h_2_1_3
       40                   0          inf           19               Continuous  h_2_1_4
       41                   0          inf           30               Continuous  h_2_2_2
       42                   0          inf           24               Continuous  h_2_2_1
       43                   0          inf           36               Continuous  h_2_2_3
       44                   0          inf           43               Continuous  h_2_2_4
       45                   0          inf           57               Continuous  h_2_3_2
       46                   0          inf           49               Continuous  h_2_3_1
       47                   0          inf           64               Continuous  h_2_3_3
       48                   0          inf           74               Continuous  h_2_3_4
       49                   0          inf           64               Continuous  h_3_3_2
       50                   0          inf           57               Continuous  h_3_3_1
       51                   0          inf           65               Continuous  h_3_3_3
       52                   0          inf           75               Continuous  h_3_3_4
       53                   0          inf           61               Continuous  C_1
       54                   0          inf           65               Continuous  C_2
       55                   0          inf           70               Continuous  C_3
       56                   0          inf           81               Continuous  C_4
       57                   0          inf            6               Continuous  T_1
       58                   0          inf            5               Continuous  T_2
       59                   0          inf            0               Continuous  T_3
       60                   0          inf            6               Continuous  T_4
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   1            1            1               c02_i1
        1                   1            1            1               c02_i2
        2                   1            1            1               c02_i3
        3                   1            1            1               c02_i4
        4                   1            1            1               c03_j1
        5                   1            1            1               c03_j2
        6                   1            1            1               c03_j3
        7                   1            1            1               c03_j4
        8                   0            0            0               c04
        9                   0            0            0               c05_j1
       10                   0            0            0               c05_j2
       11                   0            0            0               c05_j3
       12                   0          inf            0               c06_l2_j1
       13                   0          inf            0               c06_l2_j2
       14                   0          inf            0               c06_l2_j3
       15                   0          inf            0               c06_l3_j1
       16                   0          inf            0               c06_l3_j2
       17                   0          inf           11               c06_l3_j3
       18                   0          inf            0               c07_l1
       19                   0          inf            0               c07_l2
       20                   0          inf            2               c08_l1_j1
       21                   0          inf            7               c08_l1_j2
       22                   0          inf            3               c08_l1_j3
       23                   0          inf            1               c08_l1_j4
       24                   0          inf            1               c08_l2_j1
       25                   0          inf            2               c08_l2_j2
       26                   0          inf            4               c08_l2_j3
       27                   0          inf           19               c08_l2_j4
       28                   0          inf            0               c09_k1_l1_j1
       29                   0          inf            0               c09_k1_l1_j2
       30                   0          inf            0               c09_k1_l1_j3
       31                   0          inf            0               c09_k1_l2_j1
       32                   0          inf            0               c09_k1_l2_j2
       33                   0          inf            0               c09_k1_l2_j3
       34                   0          inf            0               c09_k1_l3_j1
       35                   0          inf            0               c09_k1_l3_j2
       36                   0          inf           11               c09_k1_l3_j3
       37                   0          inf            0               c09_k2_l1_j1
       38                   0          inf            4               c09_k2_l1_j2
       39                   0          inf            0               c09_k2_l1_j3
       40                   0          inf            0               c09_k2_l2_j1
       41                   0          inf            0               c09_k2_l2_j2
       42                   0          inf            0               c09_k2_l2_j3
       43                   0          inf            0               c09_k2_l3_j1
       44                   0          inf            0               c09_k2_l3_j2
       45                   0          inf            9               c09_k2_l3_j3
       46                   0          inf            0               c09_k3_l1_j1
       47                   0          inf            2               c09_k3_l1_j2
       48                   0          inf            0               c09_k3_l1_j3
       49                   0          inf            0               c09_k3_l2_j1
       50                   0          inf            0               c09_k3_l2_j2
       51                   0          inf            2               c09_k3_l2_j3
       52                   0          inf            3               c09_k3_l3_j1
       53                   0          inf            0               c09_k3_l3_j2
       54                   0          inf            5               c09_k3_l3_j3
       55                   0          inf            3               c10_k2_l1
       56                   0          inf            0               c10_k2_l2
       57                   0          inf            0               c10_k3_l1
       58                   0          inf            4               c10_k3_l2
       59                   0            0            0               c11_k1
       60                   0            0            0               c11_k2
       61                   0          inf            0               c12_k1_l1_j1
       62                   0          inf            0               c12_k1_l1_j2
       63                   0          inf            0               c12_k1_l1_j3
       64                   0          inf            1               c12_k1_l1_j4
       65                   0          inf            0               c12_k1_l2_j1
       66                   0          inf            1               c12_k1_l2_j2
       67                   0          inf            1               c12_k1_l2_j3
       68                   0          inf            0               c12_k1_l2_j4
       69                   0          inf            3               c12_k1_l3_j1
       70                   0          inf            6               c12_k1_l3_j2
       71                   0          inf            3               c12_k1_l3_j3
       72                   0          inf            0               c12_k1_l3_j4
       73                   0          inf            0               c12_k2_l1_j1
       74                   0          inf            5               c12_k2_l1_j2
       75                   0          inf            0               c12_k2_l1_j3
       76                   0          inf            5               c12_k2_l1_j4
       77                   0          inf            4               c12_k2_l2_j1
       78                   0          inf            6               c12_k2_l2_j2
       79                   0          inf            1               c12_k2_l2_j3
       80                   0          inf            0               c12_k2_l2_j4
       81                   0          inf            0               c12_k2_l3_j1
       82                   0          inf            0               c12_k2_l3_j2
       83                   0          inf            0               c12_k2_l3_j3
       84                   0          inf            0               c12_k2_l3_j4
       85                   0          inf            6               c13_k1_l1
       86                   0          inf            6               c13_k1_l2
       87                   0          inf           13               c13_k2_l1
       88                   0          inf            8               c13_k2_l2
       89                   0            0            0               c14_j1
       90                   0            0            0               c14_j2
       91                   0            0            0               c14_j3
       92                   0            0            0               c14_j4
       93                   0          inf            0               c15_j1
       94                   0          inf            0               c15_j2
       95                   0          inf            0               c15_j3
       96                   0          inf            0               c15_j4
       97                   0          inf            0               c16_j1
       98                   0          inf            1               c16_j2
       99                   0          inf            6               c16_j3
      100                   0          inf            0               c16_j4

Model status: Optimal

Objective value: 6
Objective bound: 6
MIP rel gap: 0%
