/* The symbols of the kind decode, and the advice in its refusals. */
#include "tests/api/jobs.h"

#define SMALL_CODE "{'kind':'decode','dimension':2,'points':[0,1,2,3,4],"

START_TEST(bit_patterns_come_back_as_they_went_in)
{
    /* Under this minimal polynomial, 0x57 times 0x83 is 0xc1. */
    assert_answer("{'kind':'decode','ring':'GF(256)','minpoly':'a^8+a^4+a^3+a+1','symbols':'bits',"
                  "'dimension':2,'points':[0,1,'0x83','0b10'],'received':[0,'87','0xC1',5]}",
                  "{'symbols':'bits','messages':[{'message':['0','87'],'distance':1}]}");
    assert_answer("{'kind':'decode','ring':'GF(2^70)','symbols':'bits','dimension':2,"
                  "'points':[0,1,2,3],'received':[590295810358705651712,590295810358705651713,"
                  "'0x200000000000000002',7]}",
                  "{'messages':[{'message':['590295810358705651712','1'],'distance':1}]}");
}
END_TEST

START_TEST(error_positions_leave_out_erasures)
{
    assert_answer(SMALL_CODE "'ring':'GF(7)','received':[1,null,5,6,2],'error_positions':true}",
                  "{'errors':1,'erasures':1,'multiplicity':1,'list_size':1,"
                  "'messages':[{'message':['1','2'],'distance':1,'error_positions':[3]}]}");
}
END_TEST

START_TEST(refusals_say_what_to_change)
{
    assert_refused(SMALL_CODE "'ring':'GF(8)','received':[0,0,0,0,0]}", "invalid_job",
                   "add \"symbols\": \"bits\"");
    assert_refused(SMALL_CODE "'ring':'GF(25)','received':[0,0,0,0,5]}", "invalid_job",
                   "as a polynomial in a");
    assert_refused(SMALL_CODE "'ring':'GF(7)','received':[0,0,0,0]}", "invalid_job",
                   "received has 4 entries but points has 5");
    assert_refused(SMALL_CODE "'ring':'GF(3)','received':[0,0,0,0,0]}", "invalid_job",
                   "points[0] and points[3] are equal");
    assert_refused(SMALL_CODE "'ring':'GF(7)','received':[0,0,0,0,0],'errors':3}", "invalid_job",
                   "the largest radius possible is 2");
    assert_refused(SMALL_CODE "'ring':'GF(7)','received':[0,null,null,null,null]}", "invalid_job",
                   "at most 3 may be erased");
}
END_TEST

SUITE(decode_jobs, bit_patterns_come_back_as_they_went_in, error_positions_leave_out_erasures,
      refusals_say_what_to_change)
