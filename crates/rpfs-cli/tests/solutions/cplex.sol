<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="m.lp"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="6"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   MIPNodes="0"
   MIPIterations="112"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="0"
   maxPrimalInfeas="0"
   maxX="81"
   maxSlack="19"/>
 <linearConstraints>
  <constraint name="c02_i1" index="0" slack="0"/>
  <constraint name="c02_i2" index="1" slack="0"/>
  <constraint name="c02_i3" index="2" slack="0"/>
  <constraint name="c02_i4" index="3" slack="0"/>
  <constraint name="c03_j1" index="4" slack="0"/>
  <constraint name="c03_j2" index="5" slack="0"/>
  <constraint name="c03_j3" index="6" slack="0"/>
  <constraint name="c03_j4" index="7" slack="0"/>
  <constraint name="c04" index="8" slack="0"/>
  <constraint name="c05_j1" index="9" slack="0"/>
  <constraint name="c05_j2" index="10" slack="0"/>
  <constraint name="c05_j3" index="11" slack="0"/>
  <constraint name="c06_l2_j1" index="12" slack="0"/>
  <constraint name="c06_l2_j2" index="13" slack="0"/>
  <constraint name="c06_l2_j3" index="14" slack="0"/>
  <constraint name="c06_l3_j1" index="15" slack="0"/>
  <constraint name="c06_l3_j2" index="16" slack="-3"/>
  <constraint name="c06_l3_j3" index="17" slack="-8"/>
  <constraint name="c07_l1" index="18" slack="0"/>
  <constraint name="c07_l2" index="19" slack="0"/>
  <constraint name="c08_l1_j1" index="20" slack="-2"/>
  <constraint name="c08_l1_j2" index="21" slack="-7"/>
  <constraint name="c08_l1_j3" index="22" slack="-3"/>
  <constraint name="c08_l1_j4" index="23" slack="-1"/>
  <constraint name="c08_l2_j1" index="24" slack="-1"/>
  <constraint name="c08_l2_j2" index="25" slack="-2"/>
  <constraint name="c08_l2_j3" index="26" slack="-7"/>
  <constraint name="c08_l2_j4" index="27" slack="-19"/>
  <constraint name="c09_k1_l1_j1" index="28" slack="0"/>
  <constraint name="c09_k1_l1_j2" index="29" slack="0"/>
  <constraint name="c09_k1_l1_j3" index="30" slack="0"/>
  <constraint name="c09_k1_l2_j1" index="31" slack="0"/>
  <constraint name="c09_k1_l2_j2" index="32" slack="0"/>
  <constraint name="c09_k1_l2_j3" index="33" slack="0"/>
  <constraint name="c09_k1_l3_j1" index="34" slack="0"/>
  <constraint name="c09_k1_l3_j2" index="35" slack="-3"/>
  <constraint name="c09_k1_l3_j3" index="36" slack="-8"/>
  <constraint name="c09_k2_l1_j1" index="37" slack="-4"/>
  <constraint name="c09_k2_l1_j2" index="38" slack="0"/>
  <constraint name="c09_k2_l1_j3" index="39" slack="0"/>
  <constraint name="c09_k2_l2_j1" index="40" slack="0"/>
  <constraint name="c09_k2_l2_j2" index="41" slack="0"/>
  <constraint name="c09_k2_l2_j3" index="42" slack="0"/>
  <constraint name="c09_k2_l3_j1" index="43" slack="0"/>
  <constraint name="c09_k2_l3_j2" index="44" slack="0"/>
  <constraint name="c09_k2_l3_j3" index="45" slack="-9"/>
  <constraint name="c09_k3_l1_j1" index="46" slack="0"/>
  <constraint name="c09_k3_l1_j2" index="47" slack="-2"/>
  <constraint name="c09_k3_l1_j3" index="48" slack="0"/>
  <constraint name="c09_k3_l2_j1" index="49" slack="0"/>
  <constraint name="c09_k3_l2_j2" index="50" slack="0"/>
  <constraint name="c09_k3_l2_j3" index="51" slack="-2"/>
  <constraint name="c09_k3_l3_j1" index="52" slack="-3"/>
  <constraint name="c09_k3_l3_j2" index="53" slack="0"/>
  <constraint name="c09_k3_l3_j3" index="54" slack="-5"/>
  <constraint name="c10_k2_l1" index="55" slack="-3"/>
  <constraint name="c10_k2_l2" index="56" slack="0"/>
  <constraint name="c10_k3_l1" index="57" slack="0"/>
  <constraint name="c10_k3_l2" index="58" slack="-4"/>
  <constraint name="c11_k1" index="59" slack="0"/>
  <constraint name="c11_k2" index="60" slack="0"/>
  <constraint name="c12_k1_l1_j1" index="61" slack="0"/>
  <constraint name="c12_k1_l1_j2" index="62" slack="-4"/>
  <constraint name="c12_k1_l1_j3" index="63" slack="0"/>
  <constraint name="c12_k1_l1_j4" index="64" slack="-1"/>
  <constraint name="c12_k1_l2_j1" index="65" slack="0"/>
  <constraint name="c12_k1_l2_j2" index="66" slack="-1"/>
  <constraint name="c12_k1_l2_j3" index="67" slack="-1"/>
  <constraint name="c12_k1_l2_j4" index="68" slack="0"/>
  <constraint name="c12_k1_l3_j1" index="69" slack="-3"/>
  <constraint name="c12_k1_l3_j2" index="70" slack="-6"/>
  <constraint name="c12_k1_l3_j3" index="71" slack="0"/>
  <constraint name="c12_k1_l3_j4" index="72" slack="0"/>
  <constraint name="c12_k2_l1_j1" index="73" slack="0"/>
  <constraint name="c12_k2_l1_j2" index="74" slack="-1"/>
  <constraint name="c12_k2_l1_j3" index="75" slack="0"/>
  <constraint name="c12_k2_l1_j4" index="76" slack="-5"/>
  <constraint name="c12_k2_l2_j1" index="77" slack="-4"/>
  <constraint name="c12_k2_l2_j2" index="78" slack="-6"/>
  <constraint name="c12_k2_l2_j3" index="79" slack="-1"/>
  <constraint name="c12_k2_l2_j4" index="80" slack="0"/>
  <constraint name="c12_k2_l3_j1" index="81" slack="0"/>
  <constraint name="c12_k2_l3_j2" index="82" slack="0"/>
  <constraint name="c12_k2_l3_j3" index="83" slack="0"/>
  <constraint name="c12_k2_l3_j4" index="84" slack="0"/>
  <constraint name="c13_k1_l1" index="85" slack="-6"/>
  <constraint name="c13_k1_l2" index="86" slack="-6"/>
  <constraint name="c13_k2_l1" index="87" slack="-13"/>
  <constraint name="c13_k2_l2" index="88" slack="-8"/>
  <constraint name="c14_j1" index="89" slack="0"/>
  <constraint name="c14_j2" index="90" slack="0"/>
  <constraint name="c14_j3" index="91" slack="0"/>
  <constraint name="c14_j4" index="92" slack="0"/>
  <constraint name="c15_j1" index="93" slack="0"/>
  <constraint name="c15_j2" index="94" slack="-1"/>
  <constraint name="c15_j3" index="95" slack="-6"/>
  <constraint name="c15_j4" index="96" slack="0"/>
  <constraint name="c16_j1" index="97" slack="0"/>
  <constraint name="c16_j2" index="98" slack="0"/>
  <constraint name="c16_j3" index="99" slack="0"/>
  <constraint name="c16_j4" index="100" slack="0"/>
 </linearConstraints>
 <variables>
  <variable name="Tmax" index="0" value="6"/>
  <variable name="x_1_1" index="1" value="0"/>
  <variable name="x_1_2" index="2" value="1"/>
  <variable name="x_1_3" index="3" value="0"/>
  <variable name="x_1_4" index="4" value="0"/>
  <variable name="x_2_1" index="5" value="-0"/>
  <variable name="x_2_2" index="6" value="-0"/>
  <variable name="x_2_3" index="7" value="-0"/>
  <variable name="x_2_4" index="8" value="1"/>
  <variable name="x_3_1" index="9" value="-0"/>
  <variable name="x_3_2" index="10" value="0"/>
  <variable name="x_3_3" index="11" value="1"/>
  <variable name="x_3_4" index="12" value="0"/>
  <variable name="x_4_1" index="13" value="1"/>
  <variable name="x_4_2" index="14" value="0"/>
  <variable name="x_4_3" index="15" value="0"/>
  <variable name="x_4_4" index="16" value="0"/>
  <variable name="h_1_1_1" index="17" value="0"/>
  <variable name="h_1_1_2" index="18" value="4"/>
  <variable name="h_1_1_3" index="19" value="6"/>
  <variable name="h_1_1_4" index="20" value="15"/>
  <variable name="h_1_2_2" index="21" value="24"/>
  <variable name="h_1_2_1" index="22" value="18"/>
  <variable name="h_1_2_3" index="23" value="29"/>
  <variable name="h_1_2_4" index="24" value="35"/>
  <variable name="h_1_3_2" index="25" value="46"/>
  <variable name="h_1_3_1" index="26" value="43"/>
  <variable name="h_1_3_3" index="27" value="54"/>
  <variable name="h_1_3_4" index="28" value="72"/>
  <variable name="h_3_1_1" index="29" value="6"/>
  <variable name="h_3_1_2" index="30" value="16"/>
  <variable name="h_3_1_3" index="31" value="19"/>
  <variable name="h_3_1_4" index="32" value="26"/>
  <variable name="h_3_2_1" index="33" value="34"/>
  <variable name="h_3_2_2" index="34" value="42"/>
  <variable name="h_3_2_3" index="35" value="44"/>
  <variable name="h_3_2_4" index="36" value="49"/>
  <variable name="h_2_1_2" index="37" value="10"/>
  <variable name="h_2_1_1" index="38" value="4"/>
  <variable name="h_2_1_3" index="39" value="15"/>
  <variable name="h_2_1_4" index="40" value="19"/>
  <variable name="h_2_2_2" index="41" value="30"/>
  <variable name="h_2_2_1" index="42" value="24"/>
  <variable name="h_2_2_3" index="43" value="36"/>
  <variable name="h_2_2_4" index="44" value="43"/>
  <variable name="h_2_3_2" index="45" value="57"/>
  <variable name="h_2_3_1" index="46" value="49"/>
  <variable name="h_2_3_3" index="47" value="64"/>
  <variable name="h_2_3_4" index="48" value="74"/>
  <variable name="h_3_3_2" index="49" value="64"/>
  <variable name="h_3_3_1" index="50" value="57"/>
  <variable name="h_3_3_3" index="51" value="65"/>
  <variable name="h_3_3_4" index="52" value="75"/>
  <variable name="C_1" index="53" value="61"/>
  <variable name="C_2" index="54" value="65"/>
  <variable name="C_3" index="55" value="70"/>
  <variable name="C_4" index="56" value="81"/>
  <variable name="T_1" index="57" value="6"/>
  <variable name="T_2" index="58" value="6"/>
  <variable name="T_3" index="59" value="6"/>
  <variable name="T_4" index="60" value="6"/>
 </variables>
</CPLEXSolution>
